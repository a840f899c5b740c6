FROM python:3.11-slim

WORKDIR /src
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY engine engine
COPY workers workers
COPY service service
COPY saccule saccule
RUN pip install --no-cache-dir -c constraints.txt '.[matlab,mdf,parquet,plot,xlsx]' && useradd --create-home saccule

USER saccule
WORKDIR /home/saccule
ENV OPENBLAS_NUM_THREADS=1
# Compile the kernels into ~/.cache/saccule, so that a container on a like processor starts warm.
RUN ["python", "-c", "from saccule_service.stream_calls import read_call; from saccule_workers.warm_up import warm_up; warm_up(read_call, reads_files=True)"]
EXPOSE 8000
CMD ["saccule", "worker"]
