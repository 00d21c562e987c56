"""The frozen cases on which calculators are judged, and the generator that makes them from the declarations."""
