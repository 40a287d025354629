"""CSV, Parquet and frames in; tables and reports out."""
