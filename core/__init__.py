"""The engine: data types, file formats, geophysics and the stage graph. No Qt."""
