//! RSA keys, in the forms that people paste them.

use aws_lc_rs::{
    encoding::AsDer,
    rand::SystemRandom,
    rsa::{KeyPair, KeySize},
    signature::{KeyPair as _, ParsedPublicKey, RSA_PKCS1_2048_8192_SHA256, RSA_PKCS1_SHA256},
};
use base64::{
    Engine, alphabet,
    engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig},
    prelude::BASE64_STANDARD,
};
use billing::Time;

pub struct PublicKey(ParsedPublicKey);

impl PublicKey {
    /// Reads SPKI or PKCS#1, as PEM or bare base64, with any line breaks, real or written as `\n`.
    pub fn parse(pasted: &str) -> Option<Self> {
        ParsedPublicKey::new(&RSA_PKCS1_2048_8192_SHA256, der(pasted)?).ok().map(Self)
    }

    pub(super) fn as_der(&self) -> &[u8] {
        self.0.as_ref()
    }

    pub(super) fn signed(&self, message: &[u8], signature: &[u8]) -> bool {
        self.0.verify_sig(message, signature).is_ok()
    }
}

/// Stands in for Waffo in simulations.
pub struct Signer(KeyPair);

impl Signer {
    pub fn generate() -> Option<Self> {
        KeyPair::generate(KeySize::Rsa2048).ok().map(Self)
    }

    /// Reads what [`Self::private_key`] wrote.
    pub fn parse(pasted: &str) -> Option<Self> {
        KeyPair::from_pkcs8(&der(pasted)?).ok().map(Self)
    }

    /// PKCS#8, in base64.
    pub fn private_key(&self) -> Option<String> {
        Some(BASE64_STANDARD.encode(self.0.as_der().ok()?.as_ref()))
    }

    /// SPKI, in base64.
    pub fn public_key(&self) -> Option<String> {
        Some(BASE64_STANDARD.encode(self.0.public_key().as_der().ok()?.as_ref()))
    }

    /// The header that Waffo would send.
    pub fn sign(&self, body: &[u8], now: Time) -> Option<String> {
        let t = now.millis().to_string();
        let mut signature = vec![0; self.0.public_modulus_len()];
        self.0
            .sign(&RSA_PKCS1_SHA256, &SystemRandom::new(), &[t.as_bytes(), b".", body].concat(), &mut signature)
            .ok()?;
        Some(format!("t={t},v1={}", BASE64_STANDARD.encode(signature)))
    }
}

fn der(pasted: &str) -> Option<Vec<u8>> {
    let text = pasted.replace("\\n", "").replace("\\r", "");
    // Between PEM's runs of dashes lie: nothing, the opening label, the key.
    let key = text.split("-----").nth(2).unwrap_or(&text);
    lenient_base64(&key.split_whitespace().collect::<String>())
}

/// Standard or URL-safe, padded or not.
pub(super) fn lenient_base64(text: &str) -> Option<Vec<u8>> {
    const ANY_PADDING: GeneralPurposeConfig = GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true);
    const LENIENT: GeneralPurpose = GeneralPurpose::new(&alphabet::STANDARD, ANY_PADDING);
    LENIENT.decode(text.replace('-', "+").replace('_', "/")).ok()
}
