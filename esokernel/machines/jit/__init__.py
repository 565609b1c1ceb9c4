"""What the compilers of both machines share."""
