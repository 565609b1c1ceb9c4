"""The picture where there is no notebook: as an SVG, PNG, GIF or HTML file."""
