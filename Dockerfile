FROM python:3.11-slim

ENV PORT=8501 ADDRESS=0.0.0.0 PYTHONDONTWRITEBYTECODE=1 PYTHONUNBUFFERED=1 OPENBLAS_NUM_THREADS=1
# matplotlib needs a folder for its list of fonts, and this one is writable under --read-only.
ENV MPLCONFIGDIR=/dev/shm/matplotlib
WORKDIR /src

# The pinned dependencies come first, so that a change to the code leaves their layer cached.
COPY constraints.txt ./
RUN pip install --no-cache-dir -r constraints.txt

COPY pyproject.toml README.md app.py serve.py ./
COPY .streamlit/config.toml .streamlit/
COPY pages pages/
COPY pesl1_core pesl1_core/
COPY pesl1_files pesl1_files/
COPY pesl1_ui pesl1_ui/
RUN pip install --no-cache-dir --no-deps . && pip check

# nobody. The app writes no other file, so the root file system may be read-only.
USER 65534:65534
EXPOSE 8501
HEALTHCHECK --start-period=20s CMD python -c "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['PORT']), timeout=5); c.request('GET', '/_stcore/health'); assert c.getresponse().status == 200"
CMD ["sh", "-c", "exec pesl1 app --address \"$ADDRESS\" --port \"$PORT\""]
