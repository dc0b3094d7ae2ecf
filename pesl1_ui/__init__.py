"""One folder a page, and what the pages share. Nothing here is public interface; the routes and URL parameters are."""

from pesl1_core import rule_files

# Here, because the pages' settings list the methods as soon as they are imported.
rule_files.load_named_in_environment()
