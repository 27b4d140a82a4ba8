-- What was shipped, by state.
SELECT l.returned, l.status,
       sum(l.price * (1 - l.discount)) AS revenue,
       avg(DISTINCT l.quantity) mean,
       count(*) FILTER (WHERE l.tax > .05) "taxed ""lines"""
FROM shop.lines l
WHERE l.shipped <= date '2024-12-01' - INTERVAL '90' DAY
  AND l.mode NOT IN ('AIR', 'RAIL') AND l.note NOT LIKE '%!_%' ESCAPE '!'
GROUP BY l.returned, ROLLUP (l.status, l.mode)
HAVING sum(l.quantity) BETWEEN 10 AND 1e4 OR NOT l.returned IS NULL
ORDER BY 1 DESC NULLS LAST, revenue
LIMIT 100 OFFSET 20 ROWS;

/* Everyone below a manager,
   however far. */
WITH RECURSIVE below (id, depth) AS (
    SELECT id, 0 FROM staff WHERE manager IS NULL
    UNION ALL
    SELECT s.id, b.depth + 1 FROM staff AS s JOIN below b ON s.manager = b.id
), named AS (TABLE names)
SELECT named.*, CASE WHEN depth > 3 THEN 'large' WHEN depth = 0 THEN 'top' ELSE NULL END size
FROM below NATURAL LEFT OUTER JOIN named;

SELECT day, year, first || ' ' || last,
       avg(total) OVER (PARTITION BY year ORDER BY day ROWS BETWEEN 6 PRECEDING AND CURRENT ROW),
       rank() OVER range position
FROM sales time
WINDOW range AS (ORDER BY total DESC);

SELECT c.name, (SELECT max(o.total) FROM orders o WHERE o.customer = c.id) - c.credit
FROM customers c
     LEFT JOIN (orders o JOIN lines USING (order_id)) ON o.customer = c.id
     JOIN regions r JOIN nations n ON n.region = r.id ON c.nation = n.id,
     LATERAL (VALUES (1, 'one'), (2, 'two')) AS v (number, name)
WHERE EXISTS (SELECT * FROM notes WHERE notes.about = c.id)
  AND (c.nation, c.segment) IN (SELECT nation, segment FROM targets)
  AND c.credit >= ALL (SELECT credit FROM customers);

(SELECT id FROM a INTERSECT SELECT id FROM b ORDER BY id LIMIT 3) EXCEPT ((SELECT id FROM c));

SELECT CAST(amount AS DOUBLE PRECISION), CAST(amount AS decimal(10, 2)), tags[1].name,
       SUBSTRING(phone FROM 1 FOR 2), substring(phone, 1, 2), POSITION('@' IN mail), EXTRACT(YEAR FROM born),
       CASE kind WHEN 1 THEN -amount ELSE +amount END, created AT TIME ZONE 'UTC'
FROM accounts WHERE owner IS NOT DISTINCT FROM ?;

select region, month, sum(total) from sales group by grouping sets ((region, month), region, ());
