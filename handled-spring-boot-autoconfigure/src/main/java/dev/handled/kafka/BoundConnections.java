package dev.handled.kafka;

import java.sql.SQLException;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Checks the JDBC connections of this thread's transactions. A failed commit does not say when its connection was lost. */
final class BoundConnections {

    private BoundConnections() {}

    /** Whether there are some, and none of them answers. */
    static boolean areLost() {
        boolean lost = false;
        for (Object resource :
                TransactionSynchronizationManager.getResourceMap().values()) {
            if (resource instanceof ConnectionHolder holder && holder.getConnectionHandle() != null) {
                try {
                    if (holder.getConnection().isValid(0)) {
                        return false;
                    }
                    lost = true;
                } catch (SQLException | RuntimeException cannotTell) {
                    return false;
                }
            }
        }
        return lost;
    }
}
