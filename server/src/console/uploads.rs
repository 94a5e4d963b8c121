//! Takes the console's tables, which are far larger than any other request.

use std::{sync::Arc, time::Duration};

use app::{Fields, Outcome, Problem, Submission, Upload, UploadAnswer};
use axum::{
    Router,
    body::Body,
    extract::{Request, State},
    http::{HeaderMap, header, request::Parts},
    response::{IntoResponse, Response},
    routing::post,
};
use engine::{Engine, Right};
use futures_util::{StreamExt, TryStreamExt, stream, stream::BoxStream};
use multer::{Constraints, Multipart, SizeLimit};
use tokio::{
    sync::{Semaphore, SemaphorePermit, mpsc},
    time::timeout,
};

use super::functions;

/// A table is held in memory, so one is read at a time.
static UPLOADS: Semaphore = Semaphore::const_new(1);
const QUEUE_TIMEOUT: Duration = Duration::from_secs(60);
const IDLE_TIMEOUT: Duration = Duration::from_secs(30);
const UPLOAD_TIMEOUT: Duration = Duration::from_secs(900);
/// For the other fields and the boundaries between them.
const MAX_OTHER_BYTES: usize = 32 << 10;

pub fn router() -> Router<Arc<Engine>> {
    Upload::ALL.into_iter().fold(Router::new(), |router, upload| {
        router.route(
            upload.action(),
            post(move |State(engine): State<Arc<Engine>>, request: Request| receive(engine, upload, request)),
        )
    })
}

async fn receive(engine: Arc<Engine>, upload: Upload, request: Request) -> Response {
    let (request, body) = request.into_parts();
    let mut submission = Submission { action: upload.action().to_owned(), fields: Fields::default() };
    let answer = match answer(&engine, upload, &request, body, &mut submission.fields).await {
        Ok((UploadAnswer::Csv(csv), permit)) => {
            let attachment = "attachment; filename=\"differences.csv\"";
            return (
                [(header::CONTENT_TYPE, "text/csv; charset=utf-8"), (header::CONTENT_DISPOSITION, attachment)],
                download(csv, permit),
            )
                .into_response();
        }
        Ok((UploadAnswer::Outcome(outcome), _)) => Ok(outcome),
        Err(problem) if problem.is_refusal() => Ok(Outcome::Refused(problem)),
        Err(problem) => Err(problem),
    };
    submission.fields.set(Submission::PAGE, upload.page());
    functions::reply(engine, request, submission, answer.map(|outcome| (HeaderMap::new(), outcome))).await
}

async fn answer(
    engine: &Engine,
    upload: Upload,
    request: &Parts,
    body: Body,
    fields: &mut Fields,
) -> Result<(UploadAnswer, SemaphorePermit<'static>), Problem> {
    let by = engine.auth.identify(&request.headers).await?;
    by.require(Right::Console)?;
    by.require(Right::Support)?;
    let text = |name| request.headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default();
    let boundary = multer::parse_boundary(text(header::CONTENT_TYPE)).map_err(|_| Problem::unreadable())?;
    let announced = text(header::CONTENT_LENGTH).parse().unwrap_or(0);
    if announced > Upload::MAX_BYTES + MAX_OTHER_BYTES {
        discard(body);
        return Err(Upload::too_large());
    }
    let Ok(Ok(permit)) = timeout(QUEUE_TIMEOUT, UPLOADS.acquire()).await else {
        discard(body);
        return Err(Problem::new(429, "Another table is being worked on. Try again in a minute."));
    };
    let file = timeout(UPLOAD_TIMEOUT, read(body, boundary, announced, fields)).await.map_err(|_| cut_short())??;
    Ok((upload.answer(engine, &by, fields, file).await?, permit))
}

/// The table is held until the last row is sent, so a reader that stalls is cut off. Its file then ends in an error.
fn download(mut csv: BoxStream<'static, engine::Result<Vec<u8>>>, permit: SemaphorePermit<'static>) -> Body {
    let (sender, mut chunks) = mpsc::channel(1);
    let sending = tokio::spawn(async move {
        let _permit = permit;
        while let Some(chunk) = csv.try_next().await? {
            sender.send_timeout(chunk, IDLE_TIMEOUT).await?;
        }
        anyhow::Ok(Vec::new())
    });
    let chunks = stream::poll_fn(move |context| chunks.poll_recv(context)).map(Ok);
    Body::from_stream(chunks.chain(stream::once(async { sending.await? })))
}

/// A browser reads no answer until it has sent everything, and shows its own error if the connection closes first.
fn discard(body: Body) {
    let reading = body.into_data_stream().try_for_each(|_| std::future::ready(Ok(())));
    tokio::spawn(timeout(QUEUE_TIMEOUT, reading));
}

/// Gives the file, and adds the other fields to `fields`.
async fn read(body: Body, boundary: String, announced: usize, fields: &mut Fields) -> Result<Vec<u8>, Problem> {
    let limits = SizeLimit::new()
        .whole_stream((Upload::MAX_BYTES + MAX_OTHER_BYTES) as u64)
        .per_field(4096)
        .for_field(Upload::FILE, Upload::MAX_BYTES as u64);
    let allowed = vec![Upload::FILE, Upload::STEP, "app_key", "plan", "reason", "columns"];
    let constraints = Constraints::new().allowed_fields(allowed).size_limit(limits);
    let mut parts = Multipart::with_constraints(body.into_data_stream(), boundary, constraints);
    let mut file = Vec::with_capacity(announced);
    while let Some(mut part) = in_time(parts.next_field()).await? {
        let name = part.name().unwrap_or_default().to_owned();
        if name == Upload::FILE {
            file.clear();
            while let Some(chunk) = in_time(part.chunk()).await? {
                file.extend_from_slice(&chunk);
            }
        } else {
            fields.set(&name, &String::from_utf8_lossy(&in_time(part.bytes()).await?));
        }
    }
    Ok(file)
}

async fn in_time<T>(reading: impl Future<Output = multer::Result<T>>) -> Result<T, Problem> {
    use multer::Error::{FieldSizeExceeded, StreamSizeExceeded, UnknownField};
    timeout(IDLE_TIMEOUT, reading).await.map_err(|_| cut_short())?.map_err(|error| match error {
        StreamSizeExceeded { .. } => Upload::too_large(),
        FieldSizeExceeded { field_name, .. } if field_name.as_deref() == Some(Upload::FILE) => Upload::too_large(),
        FieldSizeExceeded { .. } | UnknownField { .. } => Problem::unreadable(),
        _ => cut_short(),
    })
}

fn cut_short() -> Problem {
    Problem::new(400, "The file did not arrive whole. Send it again.")
}
