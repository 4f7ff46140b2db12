"""The page for trying bases (docs/web.md). It needs the extra `web`."""

from optbase.web.app import create_app

__all__ = ["create_app"]
