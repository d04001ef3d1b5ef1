//! The proto package as data: its RPCs, and messages whose type is known only at run time.

use std::sync::LazyLock;

use anyhow::{Context, Result};
use prost::Message;
use prost_reflect::{DescriptorPool, DynamicMessage, MethodDescriptor, SerializeOptions};

use crate::v1;

static POOL: LazyLock<DescriptorPool> = LazyLock::new(|| {
    DescriptorPool::decode(v1::DESCRIPTORS).expect("the build has compiled these descriptors")
});

pub fn methods() -> Vec<MethodDescriptor> {
    POOL.services().flat_map(|service| service.methods().collect::<Vec<_>>()).collect()
}

pub fn method(name: &str) -> Result<MethodDescriptor> {
    let found = methods().into_iter().find(|method| method.name() == name);
    found.with_context(|| format!("there is no RPC {name}"))
}

/// Whether it answers with files.
pub fn exports(method: &MethodDescriptor) -> bool {
    let chunk = method.output().get_field_by_name("chunk").map(|field| field.kind());
    chunk.is_some_and(|kind| kind.as_message().is_some_and(|chunk| chunk.name() == "FileChunk"))
}

/// Takes the name of the message's type.
pub fn dynamic(name: &str, message: &impl Message) -> Result<DynamicMessage> {
    let descriptor = POOL.get_message_by_name(&format!("fieldwright.v1.{name}"));
    let mut dynamic = DynamicMessage::new(descriptor.with_context(|| format!("no type {name}"))?);
    dynamic.transcode_from(message)?;
    Ok(dynamic)
}

/// A string field, or nothing if the message has no such field.
pub fn text(message: &DynamicMessage, field: &str) -> String {
    let value = message.get_field_by_name(field);
    value.as_deref().and_then(|value| value.as_str()).unwrap_or_default().to_owned()
}

/// A message field, if the message has it and it is set.
pub fn part<T: Message + Default>(message: &DynamicMessage, field: &str) -> Option<T> {
    let value = message.get_field_by_name(field).filter(|_| message.has_field_by_name(field))?;
    value.as_message()?.transcode_to().ok()
}

pub fn warnings(answer: &DynamicMessage) -> Vec<v1::Warning> {
    let value = answer.get_field_by_name("warnings");
    let items = value.as_deref().and_then(|value| value.as_list()).unwrap_or_default();
    items.iter().filter_map(|item| item.as_message()?.transcode_to().ok()).collect()
}

/// With the proto's own field names, every field, and integers as numbers.
pub fn json(message: &DynamicMessage) -> Result<serde_json::Value> {
    let options = SerializeOptions::new()
        .use_proto_field_name(true)
        .skip_default_fields(false)
        .stringify_64_bit_integers(false);
    Ok(message.serialize_with_options(serde_json::value::Serializer, &options)?)
}

pub fn json_list(name: &str, messages: &[impl Message]) -> Result<serde_json::Value> {
    messages.iter().map(|message| json(&dynamic(name, message)?)).collect()
}
