import { serve } from "../../engine/pool.ts";
import { ANALYSIS_JOBS } from "./jobs.ts";

serve(ANALYSIS_JOBS);
