# Build it in the unpacked archive: docker build -f config/deploy/Dockerfile -t flowdispatch .
FROM eclipse-temurin:25-jre
RUN useradd --system --uid 10001 flowdispatch && install -d -o flowdispatch /var/lib/flowdispatch
COPY bin /opt/flowdispatch/bin
COPY lib /opt/flowdispatch/lib
COPY routes /opt/flowdispatch/routes
COPY config /opt/flowdispatch/config
USER flowdispatch
# On this address the service starts only with FLOWDISPATCH_HTTP_TOKEN or FLOWDISPATCH_HTTP_TOKEN_FILE.
ENV FLOWDISPATCH_HTTP_HOST=0.0.0.0 FLOWDISPATCH_DATA_DIR=/var/lib/flowdispatch JAVA_OPTS=-XX:MaxRAMPercentage=70
VOLUME /var/lib/flowdispatch
EXPOSE 8080
ENTRYPOINT ["/opt/flowdispatch/bin/flowdispatch"]
CMD ["serve"]
