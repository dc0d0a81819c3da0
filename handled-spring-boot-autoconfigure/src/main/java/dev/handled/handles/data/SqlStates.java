package dev.handled.handles.data;

import dev.handled.property.Problem;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Maps SQL states and vendor error codes to problems, for both JDBC and R2DBC. */
final class SqlStates {

    /**
     * Keyed by {@code state} or {@code state/vendorCode}, because many vendors use one state for all constraints or all
     * errors.
     */
    private static final Map<String, Problem> KNOWN = new HashMap<>();

    static {
        // Unique violations: standard SQL; MySQL and MariaDB; Oracle; SQL Server
        put(DatabaseProblems.DUPLICATE, "23505", "23000/1062", "23000/1", "23000/2601", "23000/2627");
        // A serialization failure or deadlock; PostgreSQL's deadlock and NOWAIT; the lock timeouts of MySQL, MariaDB
        // and H2
        put(DatabaseProblems.CONFLICT, "40001", "40P01", "55P03", "HY000/1205", "HY000/3572", "HYT00/50200");
        // Oracle's NOWAIT, WAIT, deadlock and serialization failure; DB2's lock timeout; SQL Server's
        put(
                DatabaseProblems.CONFLICT,
                "61000/54",
                "61000/30006",
                "61000/60",
                "72000/8177",
                "57033/-913",
                "S/1222",
                "HY000/1222");
        // A cancelled statement; the time limits of MariaDB and MySQL
        put(DatabaseProblems.TIMED_OUT, "57014", "70100/1969", "HY000/3024");
        // PostgreSQL is starting or has too many connections; MySQL has too many connections
        put(DatabaseProblems.NO_CONNECTION, "57P03", "53300", "08004/1040", "HY000/1040");
        // A row has changed since it was read: PostgreSQL's exclusion constraint; MariaDB's snapshot isolation; MySQL's
        // group
        // replication and user locks; H2; Oracle's distributed and object locks; SQL Server's snapshot and in-memory
        // tables
        put(
                DatabaseProblems.CONFLICT,
                "23P01",
                "HY000/1020",
                "40000/3101",
                "HY000/3058",
                "90131",
                "42000/2049",
                "61000/4020",
                "61000/4021",
                "S/3960",
                "S/41301",
                "S/41302",
                "S/41305",
                "S/41325");
        // MySQL and MariaDB are read-only after a failover, offline, not yet in their cluster, or out of the user's
        // connections
        put(DatabaseProblems.NO_CONNECTION, "HY000/1290", "HY000/1836", "HY000/3032", "08S01/1047", "42000/1203");
        // Oracle is a standby, is starting or stopped, has rolled the transaction back in a failover, or is out of
        // sessions
        put(
                DatabaseProblems.NO_CONNECTION,
                "72000/16000",
                "08006/1033",
                "08006/1034",
                "64000/1109",
                "99999/25402",
                "61000/18",
                "61000/20",
                "66000/12516",
                "66000/12519",
                "66000/12520",
                "66000/12528");
        // SQL Server is read-only, a secondary replica or recovering; Azure SQL is unavailable or busy; DB2 is not
        // started or is full
        put(
                DatabaseProblems.NO_CONNECTION,
                "S/3906",
                "S/976",
                "S/978",
                "S/983",
                "S/922",
                "S/40613",
                "S/40501",
                "S/49918",
                "57019",
                "57030");
        // A failover has interrupted the statement: Oracle, Azure SQL
        put(DatabaseProblems.CONNECTION_LOST, "99999/25405", "99999/25408", "S/40197");
        // H2 has no such database
        put(DatabaseProblems.OUR_SETTINGS, "90013", "90146", "90149");
    }

    /**
     * Lost connections outside SQL state class 08: PostgreSQL is shutting down or has crashed; a statement's completion
     * is unknown; MariaDB has reconnected.
     */
    private static final Set<String> CONNECTION_LOST_STATES = Set.of("57P01", "57P02", "40003", "25S03");

    /** A row is still referenced: standard SQL and its RESTRICT; DB2; MySQL and MariaDB; Oracle; SQL Server. Some also cover other constraints. */
    private static final Set<String> FOREIGN_KEYS =
            Set.of("23503", "23001", "23504", "23000/1451", "23000/1217", "23000/2292", "23000/547");

    private SqlStates() {}

    private static void put(Problem problem, String... keys) {
        Arrays.stream(keys).forEach(key -> KNOWN.put(key, problem));
    }

    /**
     * Returns null if the state is unknown or indicates a bug in the application.
     *
     * @param ofConnection supplies the problem if the state is a connection failure
     */
    static @Nullable Problem of(String state, int code, @Nullable String message, Supplier<Problem> ofConnection) {
        // SQL Server's driver makes its states from an S and the server's own number.
        Problem known = KNOWN.getOrDefault((state.startsWith("S") ? "S" : state) + "/" + code, KNOWN.get(state));
        if (known != null) {
            return known;
        }
        if (FOREIGN_KEYS.contains(state) || FOREIGN_KEYS.contains(state + "/" + code)) {
            // PostgreSQL has the same state for a reference to a missing row, which during a DELETE is a bug.
            return message != null && message.contains("insert or update on table")
                    ? null
                    : DatabaseProblems.ofForeignKey();
        }
        // 08004 means that the server rejected the connection settings, for example a missing password.
        if (state.startsWith("28") || state.equals("08004")) {
            return DatabaseProblems.OUR_SETTINGS;
        }
        return state.startsWith("08") || CONNECTION_LOST_STATES.contains(state) ? ofConnection.get() : null;
    }
}
