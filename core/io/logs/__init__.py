"""Well logs from LAS and delimited text."""

from .curves import CurveFacts
from .merge import merge_logs
from .reader import LogFile, read_log_file, read_logs
from .write import write_las

__all__ = ["CurveFacts", "LogFile", "merge_logs", "read_log_file", "read_logs", "write_las"]
