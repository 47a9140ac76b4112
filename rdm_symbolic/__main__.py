"""`python -m rdm_symbolic` is the `rdm` command."""

from rdm_symbolic.cli import main

raise SystemExit(main())
