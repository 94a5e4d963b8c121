//! Reads a posted form into the one encoding that server functions take.

use app::{Problem, Upload};
use axum::{
    body::{Body, Bytes, to_bytes},
    http::{HeaderValue, header, request::Parts},
};
use engine::MAX_BODY_BYTES;
use url::form_urlencoded;

const URL_ENCODED: &str = "application/x-www-form-urlencoded";

pub async fn read(request: &mut Parts, body: Body) -> Result<Bytes, Problem> {
    let media_type = request.headers.get(header::CONTENT_TYPE).and_then(|it| it.to_str().ok()).unwrap_or_default();
    if media_type.starts_with(URL_ENCODED) {
        return to_bytes(body, MAX_BODY_BYTES).await.map_err(cut_short);
    }
    // Perhaps a webhook that was sent to the wrong path, which must not get a redirect.
    let not_a_form = |_| Problem::new(415, "This address takes only the console's forms.");
    let boundary = multer::parse_boundary(media_type).map_err(not_a_form)?;
    request.headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(URL_ENCODED));
    flatten(multer::Multipart::new(body.into_data_stream(), boundary)).await
}

async fn flatten(mut parts: multer::Multipart<'_>) -> Result<Bytes, Problem> {
    let mut fields = Vec::new();
    while let Some(part) = parts.next_field().await.map_err(cut_short)? {
        let name = part.name().unwrap_or_default().to_owned();
        let bytes = part.bytes().await.map_err(cut_short)?;
        let value = match name.as_str() {
            Upload::FIELD if bytes.len() > Upload::MOST_BYTES => return Err(Upload::too_large()),
            Upload::FIELD => Upload::encode(&bytes),
            _ => String::from_utf8_lossy(&bytes).into_owned(),
        };
        fields.push((name, value));
    }
    Ok(form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish().into())
}

fn cut_short<E>(_: E) -> Problem {
    Problem::new(400, "The form did not arrive whole. Send it again.")
}

#[cfg(test)]
mod tests {
    use app::Fields;
    use axum::http::Request;

    use super::*;

    async fn post(file: &[u8]) -> Result<Fields, Problem> {
        let part = |head: &str| format!("--cut\r\nContent-Disposition: form-data; {head}\r\n\r\n").into_bytes();
        let (note, upload) = (part(r#"name="note""#), part(r#"name="file"; filename="a.xlsx""#));
        let body = [&note, "a & ü\r\n".as_bytes(), &upload, file, b"\r\n--cut--\r\n"].concat();
        let request = Request::post("/").header("content-type", "multipart/form-data; boundary=cut");
        let (mut request, ()) = request.body(()).unwrap().into_parts();
        Ok(Fields::parse(&read(&mut request, body.into()).await?))
    }

    #[tokio::test]
    async fn a_file_arrives_byte_for_byte_beside_the_other_fields() {
        let file: Vec<u8> = (0..=255).cycle().take(Upload::MOST_BYTES).collect();
        let fields = post(&file).await.unwrap();
        let upload: Upload = serde_json::from_value(fields.get("file").into()).unwrap();
        assert!(upload.bytes().unwrap() == file);
        assert_eq!(fields.get("note"), Some("a & ü"));
        assert!(fields.to_query().len() < MAX_BODY_BYTES, "a question about it could not be answered");
    }

    #[tokio::test]
    async fn a_file_past_the_limit_is_refused() {
        assert_eq!(post(&vec![0; Upload::MOST_BYTES + 1]).await.err(), Some(Upload::too_large()));
    }
}
