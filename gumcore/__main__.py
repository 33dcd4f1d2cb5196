from gumcore.cli import main

main()
