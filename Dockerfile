FROM python:3.11-slim

WORKDIR /src
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY engine engine
COPY workers workers
COPY service service
COPY saccule saccule
RUN pip install --no-cache-dir -c constraints.txt . && useradd --create-home saccule

USER saccule
WORKDIR /home/saccule
ENV OPENBLAS_NUM_THREADS=1
EXPOSE 8000
CMD ["saccule", "worker"]
