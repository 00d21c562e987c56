"""The hold-downs, sections D60 to D71."""
