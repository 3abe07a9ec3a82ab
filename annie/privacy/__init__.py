"""Erasure, retention, and full exports of a case or an agency."""
