"""The languages: a short file for each, and the two machines that they run on."""
