export const HAS_DEFERRABLE = "EXISTS (SELECT FROM pg_constraint WHERE condeferrable)";

/** Checks deferred constraints as COMMIT does, and gives each its initial mode again. */
export const CHECK_DEFERRED = `DO $$ DECLARE all_names text; deferred_names text; BEGIN
  SELECT string_agg(name, ', '), string_agg(name, ', ') FILTER (WHERE condeferred)
  INTO all_names, deferred_names
  FROM pg_constraint, format('%s.%I', connamespace::regnamespace, conname) name
  WHERE condeferrable AND has_schema_privilege(connamespace, 'USAGE')
    AND NOT pg_is_other_temp_schema(connamespace);
  IF all_names IS NOT NULL THEN
    EXECUTE 'SET CONSTRAINTS ' || all_names || ' IMMEDIATE';
  END IF;
  IF deferred_names IS NOT NULL THEN
    EXECUTE 'SET CONSTRAINTS ' || deferred_names || ' DEFERRED';
  END IF;
END $$`;
