//! Generates each service's tonic glue: see `src/service/handlers/mod.rs`.

use heck::ToSnakeCase;
use prost_types::{DescriptorProto, FileDescriptorProto, MethodDescriptorProto};

use crate::{PACKAGE, rust_type, short_name};

/// Its RPCs act on names, not on concepts: their handlers are async methods of `Service`.
const STORE: &str = "store";

pub fn generate(files: &[&FileDescriptorProto]) -> String {
    let message = |name: &str| {
        let mut all = files.iter().flat_map(|file| &file.message_type);
        all.find(|message| message.name() == short_name(name))
    };
    let has = |name: &str, field: &str| {
        message(name).is_some_and(|m: &DescriptorProto| m.field.iter().any(|f| f.name() == field))
    };
    let (mut code, mut names, mut added) = (String::new(), String::new(), String::new());
    for service in files.iter().flat_map(|file| &file.service) {
        let name = service.name();
        let server = format!("v1::{}_server::{name}", name.to_snake_case());
        names += &format!("\"{PACKAGE}.{name}\", ");
        added += &format!(
            ".add_service({server}Server::new(service.clone())
                .max_decoding_message_size(largest_request))"
        );
        let mut glue = String::new();
        for method in &service.method {
            code += &traits(method, &has);
            let module = name.trim_end_matches("Service").to_snake_case();
            glue += &method_glue(&module, method, has(method.input_type(), "output"));
        }
        code += &format!("#[tonic::async_trait]\nimpl {server} for Service {{\n{glue}}}\n");
    }
    code + &format!(
        "/// The full name of every service.
        pub const SERVICE_NAMES: &[&str] = &[{names}];
        pub fn routes(service: &Service, largest_request: usize) -> Routes {{
            Routes::default(){added} }}\n"
    )
}

fn traits(method: &MethodDescriptorProto, has: &dyn Fn(&str, &str) -> bool) -> String {
    let (request, response) = (rust_type(method.input_type()), rust_type(method.output_type()));
    let (asks, answers) = (|f| has(method.input_type(), f), |f| has(method.output_type(), f));
    let name = method.name();
    let mut body = format!("fn method(&self) -> &'static str {{ {name:?} }}\n");
    for field in ["workspace", "request_id"].into_iter().filter(|field| asks(field)) {
        body += &format!("fn {field}(&self) -> &str {{ &self.{field} }}\n");
    }
    if asks("output") {
        body += "fn output(&self) -> Option<&v1::Output> { self.output.as_ref() }\n";
    }
    let mut code = format!(
        "impl Call for v1::{request} {{
            {body} fn encoded(&self) -> Vec<u8> {{ prost::Message::encode_to_vec(self) }} }}\n"
    );
    let keep = match answers("warnings") {
        true => {
            "fn warnings(&mut self) -> Option<&mut Vec<v1::Warning>> { Some(&mut self.warnings) }"
        }
        false => "",
    };
    code += &format!("impl Reply for v1::{response} {{ {keep} }}\n");
    if asks("output") {
        code += &format!(
            "impl From<Answer> for v1::{response} {{ fn from(answer: Answer) -> Self {{
                Self {{ handle: Some(answer.handle), warnings: answer.warnings }} }} }}\n"
        );
    }
    code
}

fn method_glue(module: &str, method: &MethodDescriptorProto, publishes: bool) -> String {
    let (name, function) = (method.name(), method.name().to_snake_case());
    let mut request = format!("v1::{}", rust_type(method.input_type()));
    let mut response = format!("v1::{}", rust_type(method.output_type()));
    let mut stream_type = String::new();
    let runner = if method.client_streaming() {
        request = format!("Streaming<{request}>");
        "receive"
    } else if method.server_streaming() {
        stream_type = format!("type {name}Stream = Replies<{response}>;");
        response = format!("Self::{name}Stream");
        "stream"
    } else if publishes {
        "operate"
    } else {
        "query"
    };
    let call = if module == STORE {
        format!("Service::{function}(self, request)")
    } else {
        format!("self.{runner}(request, handlers::{module}::{function})")
    };
    let to_status = if method.client_streaming() { "Status::from" } else { "status" };
    format!(
        "{stream_type}
        async fn {function}(&self, request: Request<{request}>) -> Result<Response<{response}>, Status> {{
            {call}.await.map_err({to_status})
        }}\n"
    )
}
