"""A self-contained HTML page of tables and figures, drawn as SVG and PNG with no graphics library."""
