"""One module for each command. `cli.group` lists them."""
