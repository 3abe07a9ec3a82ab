"""One spelling for each country, language and medical condition. It needs no Django."""
