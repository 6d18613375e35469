"""What only one page sets, a file for each page. Their names are the flat keys of a link."""
