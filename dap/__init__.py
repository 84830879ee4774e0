"""The Debug Adapter Protocol: `Session`, served to editors."""
