package dev.handled.bench;

import dev.handled.HandledException;
import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.PublicMessage;
import dev.handled.property.Violation;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import org.springframework.context.annotation.Import;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Fails in several ways, each time with the marker that the request carries. */
@RestController
@Import(Sides.Handled.class)
class StormSide {

    record Item(@Min(1) int quantity) {}

    record Basket(List<@Valid Item> items) {}

    @GetMapping("/limited/{marker}")
    void limited(@PathVariable String marker) {
        throw HandledException.context(
                "serving " + marker, new BenchApplication.QuotaException(), new PublicMessage(marker));
    }

    @GetMapping("/missing/{marker}")
    Result<String, Problem> missing(@PathVariable String marker) {
        return Result.err(Problem.of(ErrorKind.NOT_FOUND).code(marker).extension("marker", marker));
    }

    @GetMapping("/rows/{marker}")
    Result<List<Object>, List<Problem>> rows(@PathVariable String marker) {
        return Result.all(IntStream.range(0, 2_000)
                .mapToObj(row -> Result.<Object, Problem>err(
                        Problem.of(ErrorKind.INVALID_INPUT).with(Violation.pointer("/" + row, "min", marker))))
                .toList());
    }

    @GetMapping("/later/{marker}")
    CompletableFuture<String> later(@PathVariable String marker) {
        return CompletableFuture.failedFuture(
                Problem.of(ErrorKind.CONFLICT).message(marker).toException());
    }

    @GetMapping("/invalid/{count}")
    void invalid(@PathVariable int count) {}

    @GetMapping("/busy/{marker}")
    void busy(@PathVariable String marker) {
        throw new RejectedExecutionException(marker);
    }

    @GetMapping("/bug/{marker}")
    void bug(@PathVariable String marker) {
        throw new IllegalStateException(marker);
    }

    @PostMapping("/post-only/{marker}")
    void postOnly() {}

    @PostMapping("/basket")
    void basket(@Valid @RequestBody Basket basket) {}

    @GetMapping("/heap")
    long heap() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
