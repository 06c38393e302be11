"""`python -m coverspec`."""

from coverspec.cli import main

if __name__ == "__main__":
    main()
