import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.orekit.ssa.collision.shorttermencounter.probability.twod.Laas2015;

/** Times Orekit's Laas2015 on rows of: miss x, miss y, sigma x, sigma y, radius. Prints seconds a Pc, then each Pc. */
public class LaasTimer {
    public static void main(String[] arguments) throws Exception {
        double[][] rows = Files.readAllLines(Path.of(arguments[0])).stream()
            .map(line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
        Laas2015 method = new Laas2015();
        double[] pcs = new double[rows.length];
        long best = Long.MAX_VALUE;
        // The shortest of many rounds leaves out the JIT's warm-up.
        for (int round = 0; round < 600; round++) {
            long start = System.nanoTime();
            for (int index = 0; index < rows.length; index++) {
                double[] row = rows[index];
                pcs[index] = method.compute(row[0], row[1], row[2], row[3], row[4]).getValue();
            }
            best = Math.min(best, System.nanoTime() - start);
        }
        System.out.println(best * 1e-9 / rows.length);
        Arrays.stream(pcs).forEach(System.out::println);
    }
}
