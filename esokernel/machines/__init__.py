"""The two machines that the languages run on."""
