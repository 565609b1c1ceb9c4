"""The one drawing of a grid."""
