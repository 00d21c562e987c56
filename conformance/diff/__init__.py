"""What changed between two documents, or between two versions of the dataset."""
