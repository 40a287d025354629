// A whole program, for `grade --command "java Main"`. It folds leaves until one has half the fans.
import java.io.*;

public class Main {
    static final StreamTokenizer INPUT =
        new StreamTokenizer(new BufferedReader(new InputStreamReader(System.in)));

    static int next() throws IOException {
        INPUT.nextToken();
        return (int) INPUT.nval;
    }

    public static void main(String[] arguments) throws IOException {
        int cities = next(), total = 0;
        int[] fans = new int[cities], degree = new int[cities], around = new int[cities];
        for (int city = 0; city < cities; city++) total += fans[city] = next();
        for (int road = 1; road < cities; road++) {
            int a = next(), b = next();
            degree[a]++; degree[b]++; around[a] ^= b; around[b] ^= a;
        }
        for (int start = 0; start < cities; start++)
            for (int city = start; degree[city] == 1 && 2L * fans[city] < total; city = around[city]) {
                degree[city] = -1;
                degree[around[city]]--;
                around[around[city]] ^= city;
                fans[around[city]] += fans[city];
            }
        int best = 0;
        while (2L * fans[best] < total) best++;
        System.out.println(best);
    }
}
