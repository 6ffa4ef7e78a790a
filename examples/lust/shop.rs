// Types for the orders of a shop. Generated: edit the schema instead.

use serde::{Deserialize, Serialize};

/// What a customer asked for.
/// Prices are in cents.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Order {
    #[serde(rename = "orderId")]
    pub r#order_id: i64,
    #[serde(rename = "lines")]
    pub r#lines: Vec<OrderLine>,
    #[serde(rename = "status")]
    pub r#status: Status,
    /// Printed on the card.
    #[serde(rename = "giftNote")]
    pub r#gift_note: Option<String>,
    #[serde(rename = "tags")]
    pub r#tags: std::collections::BTreeMap<String, Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OrderLine {
    #[serde(rename = "type")]
    pub r#type: String,
    #[serde(rename = "unitPrice")]
    pub r#unit_price: i64,
    #[serde(rename = "weight")]
    pub r#weight: f64,
    #[serde(rename = "taxFree")]
    pub r#tax_free: bool,
}

/// How far an order has come.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Status {
    #[serde(rename = "open")]
    Open,
    #[serde(rename = "in-transit")]
    InTransit,
    #[serde(rename = "delivered")]
    Delivered,
}
