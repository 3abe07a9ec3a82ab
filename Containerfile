# Untested: no container engine was at hand. See docs/operating.md.
FROM docker.io/library/python:3.11-slim

WORKDIR /source
COPY requirements.txt ./
RUN pip install --no-cache-dir --requirement requirements.txt
# Named one by one, so that no data folder or key can end up in the image.
COPY pyproject.toml README.md LICENSE ./
COPY annie annie
COPY matching matching
COPY estimation estimation
COPY templates templates
COPY docs docs
RUN pip install --no-cache-dir --no-deps . \
    && useradd --create-home --uid 1000 annie \
    && install --directory --owner annie --mode 700 /data

USER annie
WORKDIR /data
ENV ANNIE_DATA_DIR=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["annie"]
CMD ["serve", "--host", "0.0.0.0"]
