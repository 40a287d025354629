"""Networks from delimited text, Parquet and frames."""
