"""How likely a section is to fail, given the scatter of its inputs."""
