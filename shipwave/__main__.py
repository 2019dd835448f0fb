from shipwave.cli.main import main

main()
