"""Turns a declared operation into a route, its checks and its schema. It knows no resource."""
