"""Starting and hosting the app."""
