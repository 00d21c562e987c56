"""From a PDF or a transcription to grids, and from grids to the dataset."""
