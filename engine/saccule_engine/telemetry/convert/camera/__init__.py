"""What is special to a game's camera: eased snap turns, and a head inside its path."""
