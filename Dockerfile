ARG BUILD_IMAGE=docker.io/library/rust:1.95-bookworm
ARG RUNTIME_IMAGE=gcr.io/distroless/cc-debian12:nonroot

FROM ${BUILD_IMAGE} AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked --bin fieldwright && mkdir /empty

FROM ${RUNTIME_IMAGE}
COPY --from=build /source/target/release/fieldwright /usr/local/bin/fieldwright
COPY --from=build /source/LICENSE-APACHE /source/LICENSE-MIT /usr/share/doc/fieldwright/
# A volume that is mounted here takes this owner.
COPY --from=build --chown=65532:65532 /empty /data
USER 65532:65532
# The server refuses this address until it is given TLS and tokens, or --allow-insecure.
ENV FIELDWRIGHT_LISTEN=0.0.0.0:50051
EXPOSE 50051
ENTRYPOINT ["/usr/local/bin/fieldwright"]
CMD ["serve"]
