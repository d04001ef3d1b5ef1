//! Prometheus metrics, and the pages for probes. No label holds a user's text.

use std::fmt;
use std::future::ready;
use std::sync::Arc;

use axum::Router;
use axum::routing::get;
use http::StatusCode;
use http::header::CONTENT_TYPE;
use prometheus_client::collector::Collector;
use prometheus_client::encoding::text::encode;
use prometheus_client::encoding::{DescriptorEncoder, EncodeMetric};
use prometheus_client::metrics::counter::{ConstCounter, Counter};
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::Registry;

use super::health::Health;
use crate::store::Store;

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

type Labels<const N: usize> = [(&'static str, String); N];

pub struct Metrics {
    registry: Registry,
    requests: Family<Labels<2>, Counter>,
    durations: Family<Labels<1>, Histogram>,
    in_flight: Gauge,
}

impl Metrics {
    pub fn new(store: Store) -> Self {
        let (requests, in_flight) = (Family::default(), Gauge::default());
        // From a quarter of a millisecond to four minutes.
        let histogram: fn() -> Histogram = || Histogram::new(exponential_buckets(0.00025, 4.0, 11));
        let durations = Family::new_with_constructor(histogram);
        let mut registry = Registry::with_prefix("fieldwright");
        registry.register("requests", "Requests that have ended", requests.clone());
        let help = "Time from a request's headers to the end of its answer";
        registry.register("request_duration_seconds", help, durations.clone());
        registry.register("requests_in_flight", "Requests being served", in_flight.clone());
        registry.register_collector(Box::new(StoreFigures(store)));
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

    pub fn router(self: Arc<Self>, health: Health) -> Router {
        let metrics = move || {
            let mut text = String::new();
            let encoded = encode(&mut text, &self.registry);
            let page = encoded.map(|()| ([(CONTENT_TYPE, OPEN_METRICS)], text));
            ready(page.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR))
        };
        let readiness = move || {
            ready(match health.is_ready() {
                false => (StatusCode::SERVICE_UNAVAILABLE, "not ready\n"),
                true => (StatusCode::OK, "ready\n"),
            })
        };
        Router::new().route("/metrics", get(metrics)).route("/readyz", get(readiness))
    }
}

/// Read at each scrape.
struct StoreFigures(Store);

impl fmt::Debug for StoreFigures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("StoreFigures")
    }
}

impl Collector for StoreFigures {
    fn encode(&self, mut encoder: DescriptorEncoder) -> fmt::Result {
        let it = self.0.figures();
        let gauge = |value: u64| Box::new(ConstGauge::new(value as i64)) as Box<dyn EncodeMetric>;
        let counter = |value: u64| Box::new(ConstCounter::new(value)) as Box<dyn EncodeMetric>;
        for (name, help, metric) in [
            ("workspaces", "Workspaces that are loaded", gauge(it.workspaces)),
            ("names", "Names in them", gauge(it.names)),
            ("versions", "Versions of those names", gauge(it.versions)),
            ("memory_budget_bytes", "The memory budget", gauge(it.memory_budget)),
            ("memory_used_bytes", "What concepts and work hold of it", gauge(it.memory_used)),
            ("operations_running", "Operations that hold memory", gauge(it.running)),
            ("operations_queued", "Operations that wait for memory", gauge(it.queued)),
            ("operations_refused", "Operations refused for lack of memory", counter(it.refused)),
            ("evictions", "Times that durable data left memory", counter(it.evictions)),
            ("data_written_bytes", "Written to the data location", counter(it.bytes_written)),
            ("data_read_bytes", "Read from the data location", counter(it.bytes_read)),
            ("objects_swept", "Garbage deleted from the data location", counter(it.objects_swept)),
        ] {
            metric.encode(encoder.encode_descriptor(name, help, None, metric.metric_type())?)?;
        }
        Ok(())
    }
}
