from cannibal_cli.main import main

main()
