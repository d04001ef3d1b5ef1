//! Prometheus metrics, and the pages for probes. No label holds a user's text.

use std::future::ready;
use std::sync::Arc;

use axum::Router;
use axum::routing::get;
use http::StatusCode;
use http::header::CONTENT_TYPE;
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;
use tokio_util::sync::CancellationToken;

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

type Labels<const N: usize> = [(&'static str, String); N];

pub struct Metrics {
    registry: Registry,
    requests: Family<Labels<2>, Counter>,
    durations: Family<Labels<1>, Histogram>,
    in_flight: Gauge,
}

impl Metrics {
    pub fn new() -> Self {
        let (requests, in_flight) = (Family::default(), Gauge::default());
        // From a quarter of a millisecond to four minutes.
        let histogram: fn() -> Histogram = || Histogram::new(exponential_buckets(0.00025, 4.0, 11));
        let durations = Family::new_with_constructor(histogram);
        let mut registry = Registry::with_prefix("fieldwright");
        registry.register("requests", "Requests that have ended", requests.clone());
        let help = "Time from a request's headers to the end of its answer";
        registry.register("request_duration_seconds", help, durations.clone());
        registry.register("requests_in_flight", "Requests being served", in_flight.clone());
        Self { registry, requests, durations, in_flight }
    }

    pub fn request_started(&self) {
        self.in_flight.inc();
    }

    pub fn request_ended(&self, method: &str, code: &str, seconds: f64) {
        let method = ("method", method.to_owned());
        self.requests.get_or_create(&[method.clone(), ("code", code.to_owned())]).inc();
        self.durations.get_or_create(&[method]).observe(seconds);
        self.in_flight.dec();
    }

    pub fn in_flight(&self) -> i64 {
        self.in_flight.get()
    }

    pub fn router(self: Arc<Self>, closing: CancellationToken) -> Router {
        let metrics = move || {
            let mut text = String::new();
            let encoded = encode(&mut text, &self.registry);
            let page = encoded.map(|()| ([(CONTENT_TYPE, OPEN_METRICS)], text));
            ready(page.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR))
        };
        let readiness = move || {
            ready(match closing.is_cancelled() {
                true => (StatusCode::SERVICE_UNAVAILABLE, "draining\n"),
                false => (StatusCode::OK, "ready\n"),
            })
        };
        Router::new().route("/metrics", get(metrics)).route("/readyz", get(readiness))
    }
}
