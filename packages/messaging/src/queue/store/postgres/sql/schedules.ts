import { entryPoint, finish, reply } from "./fragments.js";

export const SCHEDULE_FUNCTIONS = `
  ${entryPoint("put_schedule", {
    parameters: "schedule text, new_timing text, first_at float8, payload text, new_key text",
    givesWay: true,
    body: `
      INSERT INTO millrace_schedules AS old (queue, id, timing, next_at, data, dedupe_key)
      VALUES (q, schedule, new_timing, first_at, payload, new_key)
      ON CONFLICT (queue, id) DO UPDATE
      SET next_at = CASE WHEN old.timing = new_timing THEN old.next_at ELSE first_at END,
          timing = new_timing, data = payload, dedupe_key = new_key;
      ${finish("'anything'", "NULL")};`,
  })}

  ${entryPoint("delete_schedule", {
    parameters: "schedule text",
    givesWay: true,
    body: `
      DELETE FROM millrace_schedules WHERE queue = q AND id = schedule;
      ${finish("CASE WHEN FOUND THEN 'anything' END", "to_json(FOUND)")};`,
  })}

  ${entryPoint("read_schedules", {
    parameters: "only_due boolean",
    variables: "last_at float8 := CASE WHEN only_due THEN floor(now_ms) ELSE 'Infinity' END;",
    body: `${reply(`json_build_object(
      'now', floor(now_ms),
      'nextAt', (SELECT min(next_at) FROM millrace_schedules WHERE queue = q),
      'schedules', ARRAY(
        SELECT to_json(schedule) FROM millrace_schedules schedule
        WHERE queue = q AND next_at <= last_at ORDER BY next_at))`)};`,
  })}

  ${entryPoint("move_tick", {
    parameters: "schedule text, from_at float8, to_at float8, adds_job boolean",
    variables: "tick record;",
    body: `
      UPDATE millrace_schedules SET next_at = to_at
      WHERE queue = q AND id = schedule AND next_at = from_at RETURNING data, dedupe_key INTO tick;
      IF NOT FOUND THEN ${reply("'false'")}; END IF;
      IF adds_job THEN
        PERFORM millrace_queue_add(home, q, origin, ARRAY[tick.data],
          json_build_array(json_build_object('dedupe_key', tick.dedupe_key)),
          (tick.dedupe_key IS NOT NULL)::integer);
      END IF;
      ${reply("'true'")};`,
  })}`;
