"""What all pages share: form rendering, pagination, navigation, icons and template tags."""
