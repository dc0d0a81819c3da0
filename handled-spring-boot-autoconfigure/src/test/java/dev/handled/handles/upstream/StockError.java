package dev.handled.handles.upstream;

import dev.handled.catalog.AsProblem;
import dev.handled.property.ErrorKind;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.springframework.util.Assert;

/** All that the warehouse and the shop share. */
public sealed interface StockError {

    record Line(String sku, int unitsLeft) {}

    @AsProblem(kind = ErrorKind.NOT_FOUND, code = "unknown_sku", message = "No article {sku}")
    record Unknown(String sku) implements StockError {}

    @AsProblem(
            kind = ErrorKind.CONFLICT,
            code = "short",
            members = {"wanted", "price", "share", "lines", "restock", "note"})
    record Shortage(
            long wanted, BigDecimal price, double share, List<Line> lines, Instant restock, Optional<String> note)
            implements StockError {}

    @AsProblem(kind = ErrorKind.RULE_VIOLATED, code = "tooMany", members = "limit")
    record TooMany(int limit, int internalCount) implements StockError {
        public TooMany {
            Assert.isTrue(limit > 0, "no limit");
        }
    }

    enum Closed implements StockError {
        @AsProblem(kind = ErrorKind.FORBIDDEN, code = "closed")
        TODAY
    }
}
