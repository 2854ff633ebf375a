"""Keeps nbval repeatable, and its files out of this folder, even when pytest is given options of its own."""


def pytest_configure(config):
    config.pluginmanager.import_plugin("suite.notebooks")
