"""The rules across laboratories, a file each. One that defines `screen` is run by `comparison.screen`."""
