"""Section D50, the OSP and OSPS steel columns."""
