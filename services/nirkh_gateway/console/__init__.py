"""The operators' console: pages rendered here, with no script and nothing from other sites."""
