//! TOTP (RFC 6238), with recovery codes.

use qrcode::{QrCode, render::svg};
use store::{
    Conn,
    auth::{audit, sessions, totp, users},
};
use totp_rs::Builder;
use wire::{RecoveryCodes, TotpCode, TotpEnrolment, TotpRemoval, TotpStart, TotpStatus, User};

use super::{Auth, caller::user_session};
use crate::{Error, Result, auth::Caller, now};

pub(super) const WRONG_CODE: &str = "The code is wrong, or was used already. Try the app's next one.";
const HAS_ONE: &str = "You have a second factor already. Remove it first.";
const NOT_BEGUN: &str = "This session has not begun adding a second factor.";
const DIGITS: usize = 6;
/// In five minutes, from all addresses together. Only someone who has the password gets to guess.
const GUESSES_AT_A_USER: u32 = 30;
const RECOVERY_CODES: usize = 10;

impl Auth {
    pub async fn totp_status(&self, by: &Caller) -> Result<TotpStatus> {
        Ok(totp::status(&self.db, user_session(by)?.0).await?)
    }

    /// Signing in is unchanged until this session confirms the secret.
    pub async fn begin_totp(&self, by: &Caller, start: TotpStart) -> Result<TotpEnrolment> {
        let (proof, guess) = self.prove_password(by, start.password).await?;
        guess.forgive();
        if proof.user.totp {
            return Err(Error::Conflict(HAS_ONE.into()));
        }
        let secret = rand::random::<[u8; 20]>();
        let mut tx = proof.begin(&self.db).await?;
        totp::offer(&mut tx, proof.session, Some(&secret)).await?;
        tx.commit().await?;
        enrolment(by, &secret)
    }

    /// What this session has begun and not confirmed.
    pub async fn totp_enrolment(&self, by: &Caller) -> Result<Option<TotpEnrolment>> {
        totp::offered(&self.db, user_session(by)?.1).await?.map(|secret| enrolment(by, &secret)).transpose()
    }

    /// Ends the user's other sessions, which were opened without a code.
    pub async fn confirm_totp(&self, by: &Caller, given: TotpCode) -> Result<RecoveryCodes> {
        let (user_id, session) = user_session(by)?;
        let mut tx = self.db.begin().await?;
        let secret = totp::offered(&mut tx, session).await?.ok_or_else(|| Error::Conflict(NOT_BEGUN.into()))?;
        let step = step_of(&secret, &plain(&given.code))?;
        let step = step.ok_or_else(|| Error::invalid("The code is wrong. Check that the device's clock is right."))?;
        if !totp::add(&mut tx, user_id, &secret, step).await? {
            return Err(Error::Conflict(HAS_ONE.into()));
        }
        let recovery_codes: Vec<_> = (0..RECOVERY_CODES).map(|_| new_recovery_code()).collect();
        let plain_codes: Vec<_> = recovery_codes.iter().map(|code| plain(code)).collect();
        totp::add_recovery_codes(&mut tx, user_id, &plain_codes).await?;
        totp::offer(&mut tx, session, None).await?;
        sessions::end_all_but(&mut tx, user_id, session).await?;
        audit::record(&mut tx, by.name(), "user.totp_add", by.name(), None).await?;
        tx.commit().await?;
        Ok(RecoveryCodes { recovery_codes })
    }

    pub async fn remove_totp(&self, by: &Caller, removal: TotpRemoval) -> Result<()> {
        let (proof, guess) = self.prove_password(by, removal.password).await?;
        let mut tx = proof.begin(&self.db).await?;
        if let Some(secret) = totp::secret(&mut tx, &proof.user.id).await?
            && !self.use_code(&mut tx, &proof.user, &secret, &removal.code).await?
        {
            return Err(Error::invalid(WRONG_CODE));
        }
        guess.forgive();
        remove(tx, by, &proof.user).await
    }

    /// Without the password or a code. `who` is an id or an email.
    pub async fn reset_totp(&self, by: &Caller, who: &str) -> Result<()> {
        let mut tx = self.db.begin().await?;
        let user = users::find(&mut tx, who).await?;
        remove(tx, by, &user).await
    }

    /// Says whether `given` is a code that has not been used. Once `tx` commits, it has.
    pub(super) async fn use_code(&self, tx: &mut Conn, user: &User, secret: &[u8], given: &str) -> Result<bool> {
        let code = plain(given);
        if code.len() != DIGITS {
            let is_right = totp::use_recovery_code(tx, &user.id, &code).await?;
            if is_right {
                audit::record(tx, Caller::signing_in(user).name(), "user.recovery_code", &user.email, None).await?;
            }
            return Ok(is_right);
        }
        if self.code_guesses.hit(&user.id, now(), |window| window.hits > GUESSES_AT_A_USER) {
            return Err(Error::Throttled);
        }
        let Some(step) = step_of(secret, &code)? else { return Ok(false) };
        self.code_guesses.forgive(&user.id);
        Ok(totp::use_step(tx, &user.id, step).await?)
    }
}

async fn remove(mut tx: Conn, by: &Caller, user: &User) -> Result<()> {
    totp::remove(&mut tx, &user.id).await?;
    if user.totp {
        audit::record(&mut tx, by.name(), "user.totp_remove", &user.email, None).await?;
    }
    Ok(tx.commit().await?)
}

/// The 30-second step that `code` belongs to, if that is this one or a neighbour.
fn step_of(secret: &[u8], code: &str) -> Result<Option<i64>> {
    let totp = Builder::new().with_secret(secret).with_skew(1).build().map_err(Error::internal)?;
    Ok(totp.check(code, now().seconds().unsigned_abs()).map(u64::cast_signed))
}

fn enrolment(by: &Caller, secret: &[u8]) -> Result<TotpEnrolment> {
    // In the address, a colon ends the issuer. A QR code has room for any 100 characters.
    let account = billing::clip(by.name(), 100).replace(':', "");
    let totp = Builder::new().with_secret(secret).with_issuer(Some("Paidup")).with_account_name(account);
    let totp = totp.build().map_err(Error::internal)?;
    let url = totp.to_url().map_err(Error::internal)?;
    let qr_code = QrCode::new(&url).map_err(|error| Error::internal(error.to_string()))?;
    let document = qr_code.render::<svg::Color>().min_dimensions(200, 200).build();
    let element = document.find("<svg").map_or(document.as_str(), |start| &document[start..]);
    Ok(TotpEnrolment { secret: totp.secret().to_base32(), url, qr_svg: element.to_owned() })
}

/// 80 bits, too many to guess, in characters that don't look alike.
fn new_recovery_code() -> String {
    const ALPHABET: &[u8; 32] = b"abcdefghijkmnpqrstuvwxyz23456789";
    let group = |()| (0..4).map(|_| char::from(ALPHABET[rand::random_range(0..ALPHABET.len())])).collect::<String>();
    [(); 4].map(group).join("-")
}

/// A code without the spaces, dashes and capitals that people type it with.
fn plain(code: &str) -> String {
    code.chars().filter(char::is_ascii_alphanumeric).map(|it| it.to_ascii_lowercase()).collect()
}
