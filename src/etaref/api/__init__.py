"""What the public API and the command line share: operations that span the layers."""
