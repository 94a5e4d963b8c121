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
    /// Reads SPKI or PKCS#1, as PEM, bare base64 or base64 of PEM, with any line breaks, real or written as `\n`.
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

/// A private key: the merchant's, which signs requests, or one that stands in for Waffo's in simulations.
pub struct Signer(KeyPair);

/// Why some text is no private key. It never quotes the text.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum KeyError {
    #[error("It is a public key.")]
    Public,
    #[error("It is encrypted. `openssl pkey -in FILE` prints it without its passphrase.")]
    Encrypted,
    #[error("It is in OpenSSH's format.")]
    OpenSsh,
    #[error("It has characters that are not base64.")]
    NotBase64,
    #[error("It is cut off or altered, or is not an RSA key of 2,048 to 8,192 bits.")]
    Unusable,
}

impl Signer {
    pub fn generate() -> Option<Self> {
        KeyPair::generate(KeySize::Rsa2048).ok().map(Self)
    }

    /// Reads PKCS#8 or PKCS#1, in the forms that [`PublicKey::parse`] takes.
    pub fn parse(pasted: &str) -> Result<Self, KeyError> {
        let der = der(pasted);
        let key = der.as_ref().and_then(|der| KeyPair::from_pkcs8(der).or_else(|_| KeyPair::from_der(der)).ok());
        key.map(Self).ok_or_else(|| match der {
            _ if pasted.contains("ENCRYPTED") => KeyError::Encrypted,
            _ if pasted.contains("OPENSSH") => KeyError::OpenSsh,
            _ if PublicKey::parse(pasted).is_some() => KeyError::Public,
            None if !base64_of(pasted).bytes().all(is_base64) => KeyError::NotBase64,
            _ => KeyError::Unusable,
        })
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
        Some(format!("t={t},v1={}", self.signature(&[t.as_bytes(), b".", body].concat())?))
    }

    /// In base64.
    pub(super) fn signature(&self, message: &[u8]) -> Option<String> {
        let mut signature = vec![0; self.0.public_modulus_len()];
        self.0.sign(&RSA_PKCS1_SHA256, &SystemRandom::new(), message, &mut signature).ok()?;
        Some(BASE64_STANDARD.encode(signature))
    }
}

fn der(pasted: &str) -> Option<Vec<u8>> {
    let decoded = lenient_base64(&base64_of(pasted))?;
    // Hosts that take only one line lead people to encode the whole file once more.
    match str::from_utf8(&decoded) {
        Ok(pem) if pem.contains("-----BEGIN") => lenient_base64(&base64_of(pem)),
        _ => Some(decoded),
    }
}

fn base64_of(pasted: &str) -> String {
    let text = pasted.replace("\\n", "").replace("\\r", "");
    // Between PEM's runs of dashes lie: nothing, the opening label, the key.
    text.split("-----").nth(2).unwrap_or(&text).split_whitespace().collect()
}

fn is_base64(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"+/-_=".contains(&byte)
}

/// Standard or URL-safe, padded or not.
pub(super) fn lenient_base64(text: &str) -> Option<Vec<u8>> {
    const ANY_PADDING: GeneralPurposeConfig = GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true);
    const LENIENT: GeneralPurpose = GeneralPurpose::new(&alphabet::STANDARD, ANY_PADDING);
    LENIENT.decode(text.replace('-', "+").replace('_', "/")).ok()
}
