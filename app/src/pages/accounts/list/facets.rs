//! Counts that are filters too.

use serde::{Deserialize, Serialize};

use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct Facets {
    title: String,
    facets: Vec<Facet>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Facet {
    label: String,
    count: Option<i64>,
    is_on: bool,
    /// Where it is switched the other way.
    href: String,
}

/// Those that match something, and those that are on.
#[cfg(feature = "ssr")]
pub fn facets(
    filter: &wire::StandingFilter,
    counts: &wire::StandingCounts,
    apps: &[billing::catalog::App],
    now: billing::Time,
) -> Vec<Facets> {
    use billing::{DAY, access::Reason, findings::FindingKind};
    use wire::{FindingFilter, StandingFilter};

    // `switch` sets the facet's part of a filter, or clears it.
    let facet = |label: &str, count: Option<i64>, switch: &dyn Fn(&mut StandingFilter, bool)| {
        let switched = |on| {
            let mut filter = filter.clone();
            switch(&mut filter, on);
            filter
        };
        let is_on = switched(true) == *filter;
        (is_on || count != Some(0)).then(|| Facet {
            label: label.to_owned(),
            count,
            is_on,
            href: paths::accounts(&switched(!is_on)),
        })
    };
    let counted = |count: Option<&i64>| Some(count.copied().unwrap_or(0));

    let in_a_week = (now + 7 * DAY).ceil(DAY);
    let access = vec![
        facet("Has access", Some(counts.active), &|it, on| set(&mut it.active, true, on)),
        facet("No access", Some(counts.inactive), &|it, on| set(&mut it.active, false, on)),
        facet("Needs attention", Some(counts.flagged), &|it, on| set(&mut it.finding, FindingFilter::Any, on)),
        facet("Ends within a week", None, &|it, on| it.ends_before = on.then_some(in_a_week)),
    ];
    let by_finding =
        FindingKind::ALL.iter().filter(|kind| filter.finding.contains(&FindingFilter::Kind(**kind))).map(|kind| {
            facet(&words::label(kind.as_str()), counted(counts.findings.get(kind)), &|it, on| {
                set(&mut it.finding, FindingFilter::Kind(*kind), on)
            })
        });
    let access = access.into_iter().chain(by_finding).collect();

    let (mut by_app, mut by_plan, has_several) = (Vec::new(), Vec::new(), apps.len() > 1);
    for app in apps {
        if has_several || !filter.app_key.is_empty() {
            by_app.push(facet(app.title(), None, &|it, on| set(&mut it.app_key, app.app_key.clone(), on)));
        }
        for plan in naming::plans_in_order(app) {
            let label = if has_several {
                product_name(apps, &app.app_key, Some(&plan.plan_key))
            } else {
                plan.title().to_owned()
            };
            let count = counts.plans.get(&app.app_key).and_then(|plans| plans.get(&plan.plan_key));
            by_plan.push(facet(&label, counted(count), &|it, on| {
                set(&mut it.plan, plan.plan_key.clone(), on);
                if on && has_several {
                    set(&mut it.app_key, app.app_key.clone(), true);
                }
            }));
        }
    }
    let by_reason = Reason::ALL.iter().map(|reason| {
        facet(&words::label(reason.as_str()), counted(counts.reasons.get(reason)), &|it, on| {
            set(&mut it.reason, *reason, on)
        })
    });
    let groups: [(&str, Vec<Option<Facet>>); 4] =
        [("Access", access), ("App", by_app), ("Plan", by_plan), ("Reason", by_reason.collect())];
    let groups = groups
        .map(|(title, facets)| Facets { title: title.to_owned(), facets: facets.into_iter().flatten().collect() });
    groups.into_iter().filter(|group| !group.facets.is_empty()).collect()
}

/// A facet's count is of what a click on it shows, so switching one on takes the place of the others.
#[cfg(feature = "ssr")]
fn set<T: PartialEq>(values: &mut Vec<T>, value: T, on: bool) {
    if !on {
        values.retain(|it| *it != value);
    } else if !values.contains(&value) {
        *values = vec![value];
    }
}

#[component]
pub fn FacetGroups(groups: Vec<Facets>) -> impl IntoView {
    let group = |Facets { title, facets }: Facets| {
        let link = |Facet { label, count, is_on, href }: Facet| {
            // With an id it keeps the focus when the list is drawn again.
            let id = format!("facet-{title}-{}", paths::encode(&label));
            view! {
                <a id=id href=href aria-current=is_on.then_some("true") data-noscroll>
                    {label}
                    {count
                        .map(|count| {
                            view! {
                                " "
                                <strong>{words::number(count)}</strong>
                            }
                        })}
                    {is_on.then(|| view! { <Icon glyph=Glyph::Cross /> })}
                </a>
            }
        };
        let links = facets.into_iter().map(link).collect_view();
        view! {
            <div>
                <dt>{title}</dt>
                <dd>{links}</dd>
            </div>
        }
    };
    view! {
        <nav aria-label="Filters">
            <dl class="facets">{groups.into_iter().map(group).collect_view()}</dl>
        </nav>
    }
    .into_any()
}
