-- name: selectMonthlyTotals
-- What is charged in each of `count` months from `first`, in the smallest unit of `currency`.
-- @param first: Month
-- @column month: Month
WITH RECURSIVE calendar (month, position) AS (
  SELECT :first, 1
  UNION ALL
  SELECT strftime('%Y-%m', month || '-01', '+1 month'), position + 1 FROM calendar WHERE position < :count
)
SELECT
  calendar.month,
  count(subscription.id) AS charges,
  round(total(subscription.amount / (own.per_euro * own.scale)) * target.per_euro * target.scale) AS total
FROM calendar
JOIN rate AS target ON target.currency = :currency
LEFT JOIN subscription
  ON calendar.month BETWEEN subscription.first_month AND coalesce(subscription.last_month, calendar.month)
  AND (substr(calendar.month, 6) - substr(subscription.first_month, 6))
    % CASE subscription.period WHEN 'monthly' THEN 1 WHEN 'quarterly' THEN 3 ELSE 12 END = 0
LEFT JOIN rate AS own ON own.currency = subscription.currency
GROUP BY calendar.month
ORDER BY calendar.month;

-- name: selectCategoryTotals
-- What each category costs in a month on average, of the subscriptions that run in `month`.
SELECT
  category.name AS category,
  count(*) AS subscriptions,
  round(total(
    subscription.amount / (own.per_euro * own.scale)
      / CASE subscription.period WHEN 'monthly' THEN 1 WHEN 'quarterly' THEN 3 ELSE 12 END
  ) * target.per_euro * target.scale) AS total
FROM subscription
JOIN category ON category.id = subscription.category_id
JOIN rate AS own ON own.currency = subscription.currency
JOIN rate AS target ON target.currency = :currency
WHERE subscription.first_month <= :month AND (subscription.last_month IS NULL OR subscription.last_month >= :month)
GROUP BY category.id
ORDER BY total DESC;
