"""``python -m clearmind``."""

from clearmind.cli.main import main

if __name__ == "__main__":
    main()
