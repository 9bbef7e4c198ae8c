"""What is asked for, in what order, and how the answers become a method's inputs."""
