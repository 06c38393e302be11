"""The obligations that run the real algorithms: witnesses, monitored runs and work counts."""
