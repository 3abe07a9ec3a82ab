from django.db import models


class KeyPrint(models.Model):
    """A fingerprint of a key, by which a machine that holds another key finds that out."""

    name = models.CharField(max_length=10, unique=True)
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"The {self.name} key"
