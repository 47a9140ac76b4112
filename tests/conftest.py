import os

# The commands fall back on the system's language, which the tests must not depend on.
os.environ["LC_MESSAGES"] = "C"
if os.environ.get("LC_ALL", "").startswith("en"):
    os.environ["LC_CTYPE"] = os.environ.pop("LC_ALL")
